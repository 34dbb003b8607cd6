"""A draft's parts: where everyone will be, how far each task will have got, and who must make way."""
