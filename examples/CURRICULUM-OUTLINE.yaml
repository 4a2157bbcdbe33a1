arcwright_format: 1

metadata:
  title: From text to tensors
  audience: Programmers who use language models and want to know what goes into one
  prior_knowledge: Python lists, dictionaries and functions. A little NumPy helps
  end_capability: Turn any text into the arrays that a language model is trained on
  data_source: ferry.txt, a one-page story written for this course
  running_example: The story of the ferry, which becomes tokens, then windows, then vectors
  related_materials:
    - The JavaScript guide "How long is a string?", on characters and bytes
  tone: Plain and curious
  philosophy: Run it, notice what is wrong, mend it, and only then name it

narrative_arc:
  opening_hook: A model can only do arithmetic, so how does it read?
  climax: A model of four small functions tells who follows whom
  cliffhanger: It gives every earlier token the same weight. Which ones matter?

chapters:
  - number: "0.1"
    title: Words into numbers
    depth: light
    opens_with: A model can only do arithmetic
    closes_with: Is there a vocabulary that is never caught out?
    learning_objectives:
      - Split text with a regular expression
      - Turn tokens into ids and back
      - Measure what a vocabulary of words loses
    aha_moments:
      - Two different sentences can become the same numbers
    visual_hooks:
      - type: diagram
        description: One sentence as text, tokens and ids
    falsifiable_claim:
      statement: A vocabulary of words fails even on the end of its own story
      test: Build it from four fifths of the story, and count the unknown tokens in the rest

  - number: "0.2"
    title: Byte pairs
    depth: deep
    prerequisites: ["0.1"]
    opens_with: You can read a word that you have never seen
    closes_with: What is a model supposed to learn from a list of numbers?
    learning_objectives:
      - Learn a vocabulary by merging frequent pairs
      - Encode any text without loss
    aha_moments:
      - Counting alone finds the common words and phrases of the story
      - A token can be half of a character
    visual_hooks:
      - type: table
        description: One phrase shrinking, merge by merge
    falsifiable_claim:
      statement: No text is unknown to a tokenizer that starts from bytes
      test: Encode and decode Greek and Russian after training on English

  - number: "0.3"
    title: Sliding windows
    depth: deep
    prerequisites: ["0.2"]
    opens_with: Nobody has labelled the story
    closes_with: An id is only a label, so what does a model calculate with?
    learning_objectives:
      - Cut a list of ids into inputs and targets
      - Choose a stride
      - Hold out data honestly
    aha_moments:
      - The targets are the inputs, moved by one place
      - Shuffling before splitting puts the test into the training data
    visual_hooks:
      - type: diagram
        description: Two windows over a row of tokens, each with its targets
    falsifiable_claim:
      statement: A random split of overlapping windows holds out almost nothing
      test: Count the held-out targets that are also training targets

  - number: "0.4"
    title: Vectors and a tiny model
    depth: deep
    prerequisites: ["0.3"]
    opens_with: The dog follows the captain, or the captain follows the dog
    closes_with: Which of the earlier tokens matter?
    learning_objectives:
      - Look up a vector for each token and each position
      - Follow the shapes through a whole model
    aha_moments:
      - Rows are added, never the tables
      - An average forgets order, even with positions added, unless something bends the sum first
    visual_hooks:
      - type: diagram
        description: Rows picked from two tables and added
    falsifiable_claim:
      statement: Without positions the model cannot tell who follows whom
      test: Swap two tokens, and compare the scores for the next one

  # Planned and not yet built. The tutorial starts a lesson from it.
  - number: "1.1"
    title: Attention
    depth: light
    prerequisites: ["0.4"]
    opens_with: To finish "she listens to the", one earlier word matters more than all the others
    closes_with: One set of weights asks one question. What if a token has several?
    learning_objectives:
      - Replace the running average with a weighted one
    aha_moments:
      - The running average was attention all along, with equal weights
    visual_hooks:
      - type: table
        description: The weight that each token gives to each earlier one
    falsifiable_claim:
      statement: Equal scores give back the running average
      test: Set every score to zero, and compare with the model of module 0.4

jargon_earning_order:
  - {term: vocabulary, introduced: "0.1", earned_by: Numbering the distinct tokens of the story}
  - {term: byte-pair encoding, introduced: "0.2", earned_by: Merging pairs until words appear}
  - {term: stride, introduced: "0.3", earned_by: Sliding a window by different steps}
  - {term: embedding, introduced: "0.4", earned_by: Looking up a row for each id}

style_rules:
  - No em-dashes
  - Visual every 2-3 sections
  - End each lesson with a bridge to the next
