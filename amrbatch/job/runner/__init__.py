"""What every run stands on: its folder, its manifest, stages that resume, and word of its progress."""
