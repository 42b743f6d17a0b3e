# ZTF alerts with Fink's classification, and the spectroscopic type from TNS.
extends: ztf
framing: schema-in-key
# The first score holds only for a supernova, and the second is the probability of being one. 0 means "not classified".
pIa: {path: snn_snia_vs_nonia, missing: 0, times: {path: snn_sn_vs_all, missing: 0}}
classifier: {value: fink-snn}
# Peculiar Ia are not standard candles, so they count as contaminants. A type that is not listed confirms nothing.
confirmed:
  path: tns
  map:
    SN Ia: Ia
    SN Ia-91T-like: Ia
    SN Ia-91bg-like: non-Ia
    SN Ia-pec: non-Ia
    SN Ia-SC: non-Ia
    SN Ia-CSM: non-Ia
    SN Iax[02cx-like]: non-Ia
    SN Ib: non-Ia
    SN Ib/c: non-Ia
    SN Ibn: non-Ia
    SN Ic: non-Ia
    SN Ic-BL: non-Ia
    SN II: non-Ia
    SN IIP: non-Ia
    SN IIb: non-Ia
    SN IIn: non-Ia
    SLSN-I: non-Ia
    SLSN-II: non-Ia
    TDE: non-Ia
    AGN: non-Ia
    CV: non-Ia
