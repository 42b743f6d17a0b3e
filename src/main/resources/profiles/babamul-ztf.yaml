# Babamul's ZTF alerts. They carry photometry and a position.
extends: babamul-rubin
survey: ZTF
timeScale: native
# Babamul calls these fluxes nJy, but they are 10^9 times the flux on a zero point of 23.9.
zp: 46.4
bands: {g: ztf_g, r: ztf_r, i: ztf_i}
