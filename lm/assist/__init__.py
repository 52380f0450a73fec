"""Writing help: functions of a model and some text."""
