crosscheck: 25 # points of each curve, or all
digits: 30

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
  models: [cielab, "cmc:l=1,c=1", oklab, din99]
  white: D65/10
  luminance: 48 # Y, where the white has 100

tables:
  fitted: {path: tests/stored/tensors2.csv, models: [cam02-ucs], axes: "L,a,b"}
  mine: {path: docs/example.csv, models: ["cielab:power=0.7"], white: F11, columns: {centre: ""}}
