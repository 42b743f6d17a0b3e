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
bad:
  - timeWithdrawnMjdTai
  - psfFlux_flag
  - pixelFlags
  - pixelFlags_bad
  - pixelFlags_cr
  - pixelFlags_crCenter
  - pixelFlags_edge
  - pixelFlags_nodata
  - pixelFlags_nodataCenter
  - pixelFlags_interpolated
  - pixelFlags_interpolatedCenter
  - pixelFlags_offimage
  - pixelFlags_saturated
  - pixelFlags_saturatedCenter
  - pixelFlags_suspect
  - pixelFlags_suspectCenter
  - pixelFlags_streak
  - pixelFlags_streakCenter
  - pixelFlags_injected
  - pixelFlags_injectedCenter
  - pixelFlags_injected_template
  - pixelFlags_injected_templateCenter
