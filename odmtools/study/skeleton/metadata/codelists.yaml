# Pick lists that items share, with `code_list: NY`.
- name: NY
  codes: {Y: "Yes", N: "No"}
