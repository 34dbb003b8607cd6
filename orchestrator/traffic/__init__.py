"""Which way each robot drives, and who passes first, where regions, lanes and zones hold only so many."""
