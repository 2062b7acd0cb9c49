"""Energy, reciprocity and superposition."""

import numpy as np

from .changes import members, transposed
from .comparing import LINEAR, POOR_PML, ROUND_OFF, SECOND_ORDER, only, pml_echo, require, require_same, strength
from .running import Unjudged
from .scenes import IMPEDANCE
from .traits import couples, is_graded, outer_materials, without


def energy(scene, program, dice):
    """Each monitor of power agrees with the others, and nothing passive gives power out."""
    answer = program.solve(scene)
    outer = outer_materials(scene)
    is_outside_clear = not any(name.startswith("lossy") for name in outer)
    # The balance is exact unless the range's surface cuts a coupled tensor or a lossy layer's face, or a wave
    # crosses a graded axis.
    is_inexact = (any(couples(scene["materials"].get(name, {})) for name in outer)
                  or (not is_outside_clear and len(outer) > 1 and len(scene["domain"]) > 1)
                  or (is_graded(scene) and "theta" in scene["sources"]["a"] and len(scene["domain"]) > 1))
    second_order = SECOND_ORDER * is_inexact
    for row in answer.rows:
        size = strength(row) ** 2
        exact = (ROUND_OFF + second_order) * size
        emitted, absorbed = row.get(("emitted", "power"), 0), row["loss", "power"]
        require("flux + absorption = emission", row["out", "power"] + absorbed, emitted, exact)
        owners = {("background",): scene["background"],
                  **{("objects", str(n + 1)): shape["material"] for n, shape in enumerate(scene["objects"])}}
        parts = [(row["loss", *owner, "power"], material) for owner, material in owners.items()]
        require("the parts of the absorption", sum(part for part, _ in parts), absorbed, ROUND_OFF * size)
        for part, material in parts:
            require("a passive object's absorption", part, max(part, 0) if material.startswith("lossy") else 0, exact)
        if ("cs", "absorption") in row and is_outside_clear:
            require("the two absorption cross sections", row["cs", "absorption"], row["loss", "cross_section"], exact)
        if answer.warns(POOR_PML):
            continue
        echo = exact + pml_echo(scene) * size
        if ("rt", "A") in row and is_outside_clear:
            require("R + T + absorption = 1", row["rt", "A"], row["loss", "share"], echo)
        if ("far", "power") in row:
            require("the far field's power", row["far", "power"], row["away", "power"], echo)


def dipole_reciprocity(scene, program, dice):
    """A dipole and a probe may change places, if all tensors are transposed."""
    dipoles = {name: members(source)[0] for name, source in scene["sources"].items()}
    probes = {name: {"type": "probe", "at": dipole["at"]} for name, dipole in dipoles.items()}
    scene = {**scene, "monitors": {**probes, "fields": "none"}}

    def reaction(answer, source, receiver):
        dipole, row = dipoles[receiver], answer.row(source)
        moment = np.array(dipole["moment"]) * IMPEDANCE / 1e-6 ** (len(scene["domain"]) - 1)
        return moment @ row[receiver, "E"] if dipole["type"] == "dipole" else -moment @ row[receiver, "H"] / IMPEDANCE

    forward, backward = program.solve(scene), program.solve(transposed(scene))
    for source, receiver in ("ab", "ba"):
        require("the reaction", reaction(forward, source, receiver), reaction(backward, receiver, source),
                ROUND_OFF * strength(forward.row(source)))


def wave_reciprocity(scene, program, dice):
    """Sent back along its way, with all tensors transposed, a reflected wave has the transposed Jones matrix."""
    scene, wave = without(scene, "emitted"), {**scene["sources"]["a"], "polarization": "s"}
    forward = program.solve({**scene, "sources": {"a": wave}})
    backward = program.solve({**transposed(scene), "sources": {"a": {**wave, "phi": wave.get("phi", 0) + 180}}})
    if forward.warns(POOR_PML):
        raise Unjudged("the PML is in doubt")
    there, back = (answer.row("a")["pol", "reflected", "0,0", "jones"] for answer in (forward, backward))
    second_order = SECOND_ORDER * (is_graded(scene) and len(scene["domain"]) > 1)
    require("the Jones matrix", there, back.T * [[1, -1], [-1, 1]], pml_echo(scene) + second_order)


def superposition(scene, program, dice):
    """Sources that are driven together give the sum of their fields."""
    both = [member for source in scene["sources"].values() for member in members(source)]
    answer = program.solve({**without(scene, "pol"), "sources": {**scene["sources"], "both": both}})
    has_orders = ("rt", "R") in answer.row("both")  # a wave with dipoles has none
    a, b, found = only(map(answer.row, ["a", "b", "both"]),
                       lambda path: path[-1] in LINEAR and (has_orders or path[0] != "rt"))
    require_same("together", [found], [{path: a[path] + b[path] for path in a}])
