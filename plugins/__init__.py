"""First-party plugins, loaded by entry point exactly as a vendor's are."""
