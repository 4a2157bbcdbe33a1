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

    originals = {name: globals()[name] for name in names}
    for name, component in originals.items():
        if isinstance(component, type):
            methods = {key: it for key, it in vars(component).items() if key == "__call__" or key[0] != "_"}
            watchers = {key: watched(name, it) for key, it in methods.items() if type(it) is type(show)}
            globals()[name] = type(name, (component,), watchers)
        else:
            globals()[name] = watched(name, component)
    try:
        system(show("input", sample))
    finally:
        globals().update(originals)
