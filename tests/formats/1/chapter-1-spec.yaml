# Made by Arcwright from the course's plan (format 1, fee4af59 1f0a8e53). What you add here is kept.

chapter:
  number: "1"
  title: "Sums"
  opening_hook: "A long bill."

series:
  title: "Averages"
