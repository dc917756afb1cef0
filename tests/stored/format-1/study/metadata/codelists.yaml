- name: NY
  codes: {Y: "Yes", N: "No"}
