"""Errands for the tests of the workers, in a module that a fresh process can import."""

import os

from explorer.model.errors import InputError


def square(number, progress):
    progress(0.5)
    return number * number, os.getpid()


def refuse(progress):
    raise InputError("No.")


def die(progress):
    os._exit(1)
