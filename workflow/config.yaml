# Checked by config.schema.yaml; docs/workflow.md describes each key. Angles are in degrees.

crosscheck: 25 # points of each curve, or all
digits: 30

style: {width_cm: 10, additions: true} # of Figures 1 to 10

figures:
  fig1_ellipse: {delta: 0.6, delta_theta_deg: 30, theta_deg: 70, points: 361}
  fig2_continuous: {delta_max: 0.99, delta_step: 0.005}
  fig3_discrete:
    {delta_lambda: 0.9, delta_gamma: 0.9, delta_theta_deg: 45, apart_deg: 60, points: 721}
  fig4_correlation:
    {delta_max: 0.999, delta_step: 0.005, delta_theta_deg: [11.25, 22.5, 45, 67.5, 90]}
  fig4b_correlation_angle: {deltas: [0.1, 0.5, 0.9, 0.99], points: 97}
  fig5_transformed: {delta_max: 0.99, delta_step: 0.005}
  fig6_coordinates: {delta_lambda: 0.5, delta_gamma: 0.25, from_deg: 67.5, to_deg: 90, points: 49}
  fig7_ellipsoid: {delta_max: 0.95, delta_step: 0.01}
  fig8_ellipsoid_measures: {delta_max: 0.95, delta_step: 0.01}
  fig9_sensitivity: {deltas: [0.5, 0.8, 0.9], delta_max: 0.9, delta_step: 0.01}
  fig10_sampling: {delta: 0.9, delta_theta_deg: 45, directions: 16}

macadam:
  models: [xy, cielab, cieluv, cie94, cmc, ciede2000, cam16-ucs, fmc1]
  white: C # this and the luminance are our assumptions
  luminance: 48 # Y, where the white has 100

# Your own data, for example:
#   tables:
#     example: {path: docs/example.csv, models: [cielab, ciede2000]}
tables: {}
