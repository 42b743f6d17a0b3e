# All three roles. The tests start its pods.
kafka:
  properties: {client.rack: a}
  secrets:
    sasl.mechanism: {name: login, key: mechanism}
config:
  cosmology: flat-lcdm
  particles: 256
  max-objects: 20000000
  refit-delay: 0.1
  json-logs: true
  bias-table: /etc/beams/bias.csv
  cut: ["z<2", "muErr<1"]
analyses:
  wcdm: --cosmology flat-wcdm
  pure: --contaminant none
sources:
  own:
    topics: 'pods\.alerts'
    profile: distances
    skipBacklog: true
profiles:
  distances:
    survey: S
    framing: json
    id: name
    pIa: p
    mu: mu
    muErr: 0.1
    redshift: {z: z, kind: spectroscopic, frame: cmb}
files:
  bias.csv: |
    survey,z,muBias
    S,0,0.01
    S,3,0.01
salt3:
  volume:
    persistentVolumeClaim: {claimName: salt3}
dustMap:
  volume:
    persistentVolumeClaim: {claimName: dust}
  path: dust.fits
token: {name: login, key: token}
