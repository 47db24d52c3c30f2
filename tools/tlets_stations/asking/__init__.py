"""From a question to its answer, with its cautions or its refusal."""
