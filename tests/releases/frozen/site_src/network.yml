schema: 1
id: SIM-ORF
version: '1.1'
simulated: true
source:
  file: stations.csv
  frame: ITRF2014
realization:
  epoch: 2020.0
  hold: '1.0'
title: A simulated frame that every orfpub must verify
model:
  spacing_deg: 0.5
