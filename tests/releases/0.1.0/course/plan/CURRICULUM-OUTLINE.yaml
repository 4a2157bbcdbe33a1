arcwright_format: 1
metadata:
  title: Bills
chapters:
  - number: 1
    title: Receipts
    opens_with: A long bill.
