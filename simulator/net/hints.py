"""Hints to the compiler. They change how fast a net runs and compiles, never what it does."""

from __future__ import annotations

from typing import TypeVar

from simulator.net.transitions import Function

F = TypeVar("F", bound=Function)


def rare(function: F) -> F:
    """Keep a function that is seldom called out of its callers."""
    function.llvm = ("noinline", "cold")  # type: ignore[attr-defined]
    return function


def inline(function: F) -> F:
    """Copy a short function that is called all the time into its callers."""
    function.llvm = ("alwaysinline",)  # type: ignore[attr-defined]
    return function


def apart(function: F) -> F:
    """Keep a longer function out of callers that are themselves copied."""
    function.llvm = ("noinline",)  # type: ignore[attr-defined]
    return function
