"""toolboxes"""
