"""Runs a program in a pseudo-terminal of its own, and plays a user at it.

Standard input is JSON: {"argv": [...], "steps": [...]}. A step is {"expect": text}, which waits for more output that
has the text; {"type": text}; {"signal": name}; or {"expectRaw": true}, which waits for raw mode. The output is JSON:
all that the terminal showed, how the program ended, and whether the terminal's settings were then as at the start.
"""
import fcntl, json, os, select, signal, subprocess, sys, termios, time

TIMEOUT_SECONDS = 90

request = json.loads(sys.stdin.buffer.read())
master, slave = os.openpty()
os.set_blocking(master, False)
settings = termios.tcgetattr(slave)
child = subprocess.Popen(
    request["argv"],
    stdin=slave,
    stdout=slave,
    stderr=slave,
    env={**os.environ, "NO_COLOR": "1", "TERMINAL": os.ttyname(slave)},
    start_new_session=True,
    preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
)
deadline = time.monotonic() + TIMEOUT_SECONDS
shown = b""
untyped = b""


def exchange_until(is_done):
    """Types and reads at once, as a terminal does. Otherwise the echo of a long paste would block the program."""
    global shown, untyped
    while not is_done():
        if time.monotonic() > deadline:
            os.killpg(child.pid, signal.SIGKILL)
            sys.exit(f"timed out after {shown[-500:]}")
        readable, writable, _ = select.select([master], [master] if untyped else [], [], 0.02)
        if readable:
            shown += os.read(master, 65536)
        if writable:
            untyped = untyped[os.write(master, untyped[:1024]) :]


seen = 0
for step in request["steps"]:
    if "expect" in step:
        text = step["expect"].encode()
        exchange_until(lambda: text in shown[seen:])
        seen = shown.index(text, seen) + len(text)
    elif "expectRaw" in step:
        exchange_until(lambda: not termios.tcgetattr(slave)[3] & termios.ICANON)
    elif "type" in step:
        untyped = step["type"].encode()
        exchange_until(lambda: not untyped)
    else:
        child.send_signal(signal.Signals[step["signal"]])
exchange_until(lambda: child.poll() is not None and not select.select([master], [], [], 0.1)[0])

result = {
    "shown": shown.decode(errors="replace").replace("\r\n", "\n"),
    "status": child.returncode if child.returncode >= 0 else signal.Signals(-child.returncode).name,
    "isRestored": termios.tcgetattr(slave) == settings,
}
json.dump(result, sys.stdout)
