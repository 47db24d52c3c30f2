"""From a series to the record that is modelled. See docs/faults.md."""
