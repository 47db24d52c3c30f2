"""What only the workflow uses: its records, summaries, companion study and page."""
