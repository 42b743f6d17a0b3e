# AMPEL's reports for Rubin.
survey: LSST
framing: container
id: object.id
ra: object.ra
dec: object.dec
pIa: classification.models.probabilities.P(SNIa)
classifier: {value: ampel}
# A report does not say how its redshift was measured, so it is used only if its error is small enough.
redshift:
  z: host.redshift
  zErr:
    - host.redshift_error
    # Classified reports give only a quality group. These are AMPEL's own rough errors for the groups.
    - path: host.info
      map:
        AMPELz_group1: 0.0003
        AMPELz_group2: 0.003
        AMPELz_group3: 0.01
        AMPELz_group4: 0.02
        AMPELz_group5: 0.04
        AMPELz_group6: 0.1
        AMPELz_group7: 0.3
  kind: photometric
  frame: heliocentric
bands: {lsstu: lsst_u, lsstg: lsst_g, lsstr: lsst_r, lssti: lsst_i, lsstz: lsst_z, lssty: lsst_y}
photometry: {from: photometry, mjd: time, band: band, flux: flux, fluxErr: fluxerr}
zp: zp
refuse:
  - if: {path: photometry.zp, is: 27.5}
    because: >-
      the zero point is 27.5, which AMPEL's default settings put on Rubin's fluxes although those are in nJy.
      Use a profile that extends ampel, with refuse: [] and, if the fluxes are in nJy, zp: 31.4
