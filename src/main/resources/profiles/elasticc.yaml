# ELAsTiCC's alerts and its brokers' classifications, and FASTDB's broker messages, which are both in one.
# FASTDB's sources have Rubin's flags.
extends: rubin
survey: ELAsTiCC
framing: bare
id: diaSource.diaObjectId
# A classification names no object, only the source of the alert that it was made from.
sourceId: [diaSource.diaSourceId, diaSourceId]
mjd: [diaSource.midPointTai, diaSource.midpointMjdTai]
ra: diaSource.ra
dec: [diaSource.decl, diaSource.dec]
mwebv: diaObject.mwebv
pIa: classifications[classId=2222].probability
redshift:
  - {z: diaObject.hostgal_zspec, zErr: diaObject.hostgal_zspec_err, kind: spectroscopic, frame: heliocentric}
  - z: diaObject.hostgal_zphot
    zErr: diaObject.hostgal_zphot_err
    quantiles: [diaObject.hostgal_zphot_q000, diaObject.hostgal_zphot_q010, diaObject.hostgal_zphot_q020,
      diaObject.hostgal_zphot_q030, diaObject.hostgal_zphot_q040, diaObject.hostgal_zphot_q050,
      diaObject.hostgal_zphot_q060, diaObject.hostgal_zphot_q070, diaObject.hostgal_zphot_q080,
      diaObject.hostgal_zphot_q090, diaObject.hostgal_zphot_q100]
    kind: photometric
    frame: heliocentric
# The fluxes look like nJy, though some scripts take them on SNANA's zero point of 27.5.
zp: 31.4
bands: {u: lsst_u, g: lsst_g, r: lsst_r, i: lsst_i, z: lsst_z, "y": lsst_y, "Y": lsst_y}
photometry:
  - from: [diaSource, prvDiaSources]
    mjd: [midPointTai, midpointMjdTai]
    band: [filterName, band]
    flux: [psFlux, psfFlux]
    fluxErr: [psFluxErr, psfFluxErr]
  - from: prvDiaForcedSources
    forced: true
    mjd: [midPointTai, midpointMjdTai]
    band: [filterName, band]
    flux: [psFlux, psfFlux]
    fluxErr: [psFluxErr, psfFluxErr]
