# A first install, with no volume of its own.
data:
  sets: [salt3, planck-dust, desi]
config:
  likelihood: population
  subsurvey: [LSST=23]
  cosmology: flat-wCDM
  bao: desi
  prefer-classifiers: [best, next]
sources:
  fink: {topics: fink_.*, profile: fink-rubin}
adapt:
  autoscaling: {enabled: true}
assemble:
  autoscaling: {enabled: true, maxReplicas: 3}
