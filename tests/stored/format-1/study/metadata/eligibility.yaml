- number: 0
  effective: 2025-01-15
  inclusion: [Aged 18 or over]
