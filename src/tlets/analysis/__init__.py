"""Pure steps and their results: the paper's, held-out skill, uncertainty, and the answers to questions."""
