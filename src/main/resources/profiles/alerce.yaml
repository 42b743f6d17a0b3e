# ALeRCE's light-curve classifier for ZTF. It carries no photometry, so pair it with a ZTF stream.
survey: ZTF
framing: container
id: oid
pIa: lc_classification.probabilities.SNIa
classifier: {value: alerce}
