# Babamul's Rubin alerts. They carry photometry and a position. Only the candidate has Rubin's flags.
extends: rubin
framing: container
id: objectId
skip: properties.rock
# Babamul converts Rubin's dates.
timeScale: utc
mjd: candidate.jd
ra: candidate.ra
dec: candidate.dec
photometry:
  - {from: [candidate, prv_candidates], mjd: jd, band: band, flux: psfFlux, fluxErr: psfFluxErr}
  - {from: fp_hists, forced: true, mjd: jd, band: band, flux: psfFlux, fluxErr: psfFluxErr}
