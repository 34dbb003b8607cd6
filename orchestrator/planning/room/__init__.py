"""Whether robots have room to carry out a draft, which otherwise routes each as if it were alone."""
