"""Build a Pathcut that needs no Python, for the system that this runs on, into dist/.

python -m pip install . pyinstaller
python packaging/build.py
"""

import io
import platform
import shutil
import subprocess
import sys
from pathlib import Path

from try_commands import every_command_works

ROOT = Path(__file__).resolve().parent.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
ICON = ROOT / "resources" / "icons" / "pathcut.svg"


def make_icons(folder: Path) -> None:
    """Those of Windows and macOS, from the one that the editor shows."""
    import typst
    from PIL import Image

    page = b"#set page(width: auto, height: auto, margin: 0pt, fill: none)\n#image(bytes(sys.inputs.svg), width: 1in)"
    png = typst.compile(page, format="png", ppi=1024, sys_inputs={"svg": ICON.read_text(encoding="utf-8")})
    assert isinstance(png, bytes)
    folder.mkdir(exist_ok=True)
    for name in ("pathcut.ico", "pathcut.icns"):
        Image.open(io.BytesIO(png)).save(folder / name)


def freeze() -> Path:
    """The command in what is built."""
    options = ["--noconfirm", "--log-level", "WARN", "--distpath", str(DIST), "--workpath", str(BUILD)]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, ROOT / "packaging" / "pathcut.spec"], check=True)
    if platform.system() == "Darwin":
        return DIST / "Pathcut.app" / "Contents" / "MacOS" / "pathcut"
    if platform.system() == "Windows":
        return DIST / "pathcut" / "pathcut.exe"
    for path in (ICON, *(ROOT / "packaging" / "linux").iterdir()):
        shutil.copy(path, DIST / "pathcut")
    return DIST / "pathcut" / "pathcut"


def pack(version: str) -> Path:
    stem = DIST / f"pathcut-{version}-{platform.system()}-{platform.machine()}".lower()
    if platform.system() == "Darwin":
        # Python's zip would turn the bundle's links into copies, which breaks its signature.
        subprocess.run(["ditto", "-c", "-k", "--keepParent", DIST / "Pathcut.app", f"{stem}.zip"], check=True)
        return Path(f"{stem}.zip")
    return Path(shutil.make_archive(str(stem), "zip" if platform.system() == "Windows" else "gztar", DIST, "pathcut"))


def main() -> None:
    make_icons(BUILD)
    command = freeze()
    if not every_command_works(command):
        sys.exit("The built program fails, so it was not packed.")
    version = subprocess.run([command, "--version"], capture_output=True, text=True, check=True).stdout.split()[-1]
    print(pack(version))


if __name__ == "__main__":
    main()
