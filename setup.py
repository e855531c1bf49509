"""Build the compiled core. Everything else about the package is in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("AMRBATCH_CHECKED") == "1"

# No fused multiply-add and no fast maths: a model must not depend on the instruction set.
FLAGS = ["-ffp-contract=off"]
# The core works on raw pointers, which only the sanitizers can check.
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=undefined"] if CHECKED else []
FLAGS += ["-O1", *SANITIZERS] if CHECKED else ["-O3", "-g0"]

# The Makefile installs the package without its extensions, and then builds them in place.
SOURCES = [] if os.environ.get("AMRBATCH_NO_EXTENSIONS") == "1" else sorted(Path("amrbatch").rglob("*.pyx"))

extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        extra_compile_args=FLAGS,
        extra_link_args=SANITIZERS,
    )
    for source in SOURCES
]

setup(
    ext_modules=cythonize(
        extensions,
        build_dir="build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
