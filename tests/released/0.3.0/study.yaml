# The snapshot holds the first three events of the bundled Global CMT catalogue.
catalog: {snapshot: 2026-12-19T220000Z-b49d7198, rupture_windows: true}
seismicity: {start_date: 2027-01-01}
hazard:
  intensity_relation: midorikawa1999
  periods_s: [0, 0.2, 1.0]
  models:
    crustal: {morikawa_fujiwara2013_nied: 1}
    interface: {morikawa_fujiwara2013_nied: 0.5, parker2020: 0.5}
  model_options: {nied_component_ratio: 1.2}
bridges:
  code: {edition: 2012}
  spectra: {zones: 4}
  portfolio:
    viaduct: {height_m: 12, deck_kn: 4200, shape: rectangular, width_mm: 4000}
  given:
    P2:
      height_m: 9
      deck_kn: 3500
      bearing_kn_m: 16000
      section:
        shape: circular
        depth_mm: 2400
        bar_mm2: D29
        rows: [{cover_mm: 120, count: 56}]
        hoops: {bar_mm2: D16, spacing_mm: 150}
