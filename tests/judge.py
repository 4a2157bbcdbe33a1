"""Runs a lesson with Jupyter's own nbclient."""

import queue

import lessons
import nbclient


def execute(path, **options):
    """The notebook as nbclient leaves it."""
    client = nbclient.NotebookClient(lessons.read(path), timeout=120, **options)

    def look_every_second(notebook):
        # While it answers an output widget, nbclient can sleep through the reply that it waits for (jupyter/nbclient#312).
        receive = client.kc.shell_channel.get_msg

        async def get_msg(timeout):
            for _ in range(max(1, int(timeout))):
                try:
                    return await receive(timeout=1)
                except queue.Empty:
                    continue
            raise queue.Empty

        client.kc.shell_channel.get_msg = get_msg

    client.on_notebook_start = look_every_second
    return client.execute()
