from collections.abc import Callable
from typing import Any


def show_stages(system: Callable[..., Any], sample: Any, names: list[str]) -> None:
    """Runs the system on the sample, and prints the type and shape of what each component gives back."""
    shown: set[str] = set()

    def show(name: str, value: Any) -> Any:
        shape = tuple(value.shape) if hasattr(value, "shape") else (len(value),) if hasattr(value, "__len__") else ""
        if name not in shown:
            print(f"{name:>20} → {type(value).__name__} {shape}".rstrip())
        shown.add(name)
        return value

    def watched(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        return lambda *args, **kwargs: show(name, function(*args, **kwargs))

    lesson = show_stages.__globals__
    functions = {name: lesson[name] for name in names if not isinstance(lesson[name], type)}
    methods = [
        (name, key, method)
        for name in names
        if name not in functions
        for key, method in lesson[name].__dict__.items()
        if type(method) is type(show) and (key == "__call__" or key[0] != "_")
    ]
    lesson.update({name: watched(name, function) for name, function in functions.items()})
    for name, key, method in methods:
        setattr(lesson[name], key, watched(name, method))
    try:
        system(show("input", sample))
    finally:
        lesson.update(functions)
        for name, key, method in methods:
            setattr(lesson[name], key, method)
