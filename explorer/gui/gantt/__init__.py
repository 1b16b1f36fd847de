"""The Gantt charts."""
