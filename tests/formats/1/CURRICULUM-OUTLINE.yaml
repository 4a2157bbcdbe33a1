arcwright_format: 1
metadata:
  title: Averages
chapters:
  - number: 1
    title: Sums
    opens_with: A long bill.
