"""The HTTP API of LanguageTool, for programs on this computer."""
