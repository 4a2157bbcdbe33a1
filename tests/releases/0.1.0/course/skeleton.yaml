- pass: skeleton
  name: Summary
  after: 1
  sample: "[3, 1]"
  components:
    - {name: tidy, real_behavior: Sorts the values}
    - {name: first, real_behavior: Takes the first}
