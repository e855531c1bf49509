"""What stands behind the names in `amrbatch`. Import them from there: these modules may move."""
