"""Workers, the cluster, the output folder, interrupts and progress."""
