# Rubin alerts with Fink's classification and cross-matches.
extends: rubin
framing: schema-in-key
# -1 means "not classified". snnSnVsOthers_score is for any supernova, and so is no use here.
pIa: {path: clf.earlySNIa_score, missing: -1}
classifier: {value: fink-early-ia}
# It was trained on rising light curves, but Fink goes on scoring after the peak.
pIaOnlyWhileRising: true
redshift:
  # TNS states no error, and many of its redshifts are from the supernova's own broad lines.
  - {z: xm.tns_redshift, zErr: 0.005, kind: spectroscopic, frame: heliocentric}
  - {z: xm.legacydr8_zphot, zErr: xm.legacydr8_e_zphot, kind: photometric, frame: heliocentric}
# Peculiar Ia are not standard candles, so they count as contaminants. A type that is not listed confirms nothing.
confirmed:
  path: xm.tns_type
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
