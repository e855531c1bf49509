"""The HTTP service and its page. All of it but `settings` needs the extra `serve`."""
