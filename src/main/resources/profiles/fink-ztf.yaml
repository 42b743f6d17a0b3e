# ZTF alerts with Fink's classification.
extends: ztf
framing: schema-in-key
# The first score holds only for a supernova, and the second is the probability of being one. 0 means "not classified".
pIa: {path: snn_snia_vs_nonia, missing: 0, times: {path: snn_sn_vs_all, missing: 0}}
