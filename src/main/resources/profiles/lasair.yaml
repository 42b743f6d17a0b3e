# Lasair's streams for Rubin. The user's filter chooses the fields, so most are looked for in several places.
extends: rubin
framing: json
id: [diaObjectId, diaObject.diaObjectId, alert.diaObject.diaObjectId]
mjd: [lastDiaSourceMjdTai, diaObject.lastDiaSourceMjdTai]
ra: [ra, diaObject.ra]
dec: [decl, diaObject.decl, diaObject.dec]
# Lasair gives the SFD98 map as it is. Schlafly and Finkbeiner (2011) found it too high.
mwebv: [{path: ebv, scale: 0.86}, {path: alert.ebv, scale: 0.86}]
redshift:
  # Sherlock's are from galaxies' spectra, and state no error.
  - {z: [z, annotations.sherlock.z], zErr: 0.0002, kind: spectroscopic, frame: heliocentric}
  - z: [photoZ, annotations.sherlock.photoZ]
    zErr: [photoZErr, annotations.sherlock.photoZErr]
    kind: photometric
    frame: heliocentric
photometry:
  - {from: [diaSourcesList, alert.diaSourcesList], mjd: midpointMjdTai, band: band, flux: psfFlux, fluxErr: psfFluxErr}
  - from: [diaForcedSourcesList, alert.diaForcedSourcesList]
    forced: true
    mjd: midpointMjdTai
    band: band
    flux: psfFlux
    fluxErr: psfFluxErr
