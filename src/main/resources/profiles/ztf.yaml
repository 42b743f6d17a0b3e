# Zwicky Transient Facility alerts. Each holds only the last 30 days, so a light curve builds up over many.
survey: ZTF
framing: container
id: objectId
mjd: candidate.jd
ra: candidate.ra
dec: candidate.dec
bands: {1: ztf_g, 2: ztf_r, 3: ztf_i}
photometry:
  - from: [candidate, prv_candidates]
    mjd: jd
    band: fid
    mag: magpsf
    magErr: sigmapsf
    # The magnitude is that of the difference from the reference image, which may be negative.
    sign: {path: isdiffpos, map: {t: 1, 1: 1, f: -1, 0: -1}}
  - from: fp_hists
    forced: true
    mjd: jd
    band: fid
    flux: {path: forcediffimflux, missing: -99999}
    fluxErr: forcediffimfluxunc
    zp: {path: magzpsci, missing: -99999}
    # 57 says only that no catalogued source is near, as for a supernova with a faint host.
    skip: {path: procstatus, isNot: [0, 57]}
