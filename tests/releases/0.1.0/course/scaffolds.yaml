- pass: failure
  after: 5
  code: largest([])
  raises: ValueError
  question: What is the largest of nothing?
  fix: largest([] or [0])
  name: the empty case
