# Rubin Observatory alerts, schemas 9 to 11. They carry photometry and a position, and nothing else that is needed.
survey: LSST
framing: confluent
schemaName: lsst.v{major}_{minor}.alert
# Asteroids have no object.
id: {path: diaSource.diaObjectId, missing: 0}
mjd: diaSource.midpointMjdTai
ra: diaSource.ra
dec: diaSource.dec
# Fluxes are in nJy.
zp: 31.4
bands: {u: lsst_u, g: lsst_g, r: lsst_r, i: lsst_i, z: lsst_z, "y": lsst_y}
photometry:
  - {from: [diaSource, prvDiaSources], mjd: midpointMjdTai, band: band, flux: psfFlux, fluxErr: psfFluxErr}
  - {from: prvDiaForcedSources, forced: true, mjd: midpointMjdTai, band: band, flux: psfFlux, fluxErr: psfFluxErr}
