# AMPEL's reports for Rubin.
survey: LSST
framing: container
id: object.id
ra: object.ra
dec: object.dec
pIa: classification.models.probabilities.P(SNIa)
# A report does not say how its redshift was measured, so it is used only if its error is small enough.
redshift: {z: host.redshift, zErr: host.redshift_error, kind: photometric, frame: heliocentric}
bands: {lsstu: lsst_u, lsstg: lsst_g, lsstr: lsst_r, lssti: lsst_i, lsstz: lsst_z, lssty: lsst_y}
photometry: {from: photometry, mjd: time, band: band, flux: flux, fluxErr: fluxerr, zp: zp}
