"""The structure of the SDMX file, in SDMX-ML 3.0: its dataflow, components, concepts and codes."""

import re
from collections.abc import Mapping
from typing import NamedTuple
from xml.etree import ElementTree as xml

from lifetab.findings import printable

_SCHEMAS = "http://www.sdmx.org/resources/sdmxml/schemas/v3_0"
_NAMESPACES = {"mes": "message", "str": "structure", "com": "common"}
_URN = "urn:sdmx:org.sdmx.infomodel"
# The message must have a date. A fixed one lets the same tables give the same bytes.
_PREPARED = "2000-01-01T00:00:00"


class Component(NamedTuple):
    """A column of the data. It has either `codes`, with their names, or a `text_type`."""

    id: str
    name: str
    codes: Mapping[str, str] | None = None
    text_type: str = "String"


class Dataflow(NamedTuple):
    """Every other part of the structure is named after it, and has its agency and version."""

    agency: str
    id: str
    version: str

    @classmethod
    def of(cls, reference: str) -> "Dataflow":
        """From AGENCY:ID(version)."""
        return cls(*re.split(r"[:()]", reference)[:3])

    def urn(self, kind: str, artefact: str) -> str:
        return f"{_URN}.{kind}={self.agency}:{artefact}({self.version})"

    @property
    def concepts(self) -> str:
        # The id of a concept scheme or a code list may have neither @ nor $.
        return "CS_" + re.sub(r"[@$]", "_", self.id)

    def codelist(self, component: Component) -> str:
        return f"CL_{self.concepts.removeprefix('CS_')}_{component.id}"


def _add(parent: xml.Element, tag: str, text: str | None = None, **attributes: str) -> xml.Element:
    element = xml.SubElement(parent, tag, attributes)
    element.text = text
    return element


def _named(parent: xml.Element, tag: str, name: str, **attributes: str) -> xml.Element:
    element = _add(parent, tag, **attributes)
    _add(element, "com:Name", printable(name)).set("xml:lang", "en")
    return element


def _artefact(parent: xml.Element, kind: str, id: str, name: str, flow: Dataflow) -> xml.Element:
    """`kind` is as in a URN, such as `codelist.Codelist`."""
    tag = "str:" + kind.partition(".")[2]
    about = {"id": id, "urn": flow.urn(kind, id), "agencyID": flow.agency, "version": flow.version}
    return _named(parent, tag, name, **about)


def _component(parent: xml.Element, tag: str, component: Component, flow: Dataflow) -> xml.Element:
    element = _add(parent, tag, id=component.id)
    concept = f"{flow.urn('conceptscheme.Concept', flow.concepts)}.{component.id}"
    _add(element, "str:ConceptIdentity", concept)
    representation = _add(element, "str:LocalRepresentation")
    if component.codes is None:
        _add(representation, "str:TextFormat", textType=component.text_type)
    else:
        codelist = flow.urn("codelist.Codelist", flow.codelist(component))
        _add(representation, "str:Enumeration", codelist)
    return element


def _message(flow: Dataflow) -> xml.Element:
    namespaces = {f"xmlns:{short}": f"{_SCHEMAS}/{name}" for short, name in _NAMESPACES.items()}
    message = xml.Element("mes:Structure", namespaces)
    header = _add(message, "mes:Header")
    _add(header, "mes:ID", flow.id)
    _add(header, "mes:Test", "false")
    _add(header, "mes:Prepared", _PREPARED)
    _add(header, "mes:Sender", id=flow.agency.replace(".", "_"))
    return message


def structure_message(
    flow: Dataflow, title: str, dimensions: list[Component], attributes: list[Component]
) -> bytes:
    """`dimensions` are those before the time period. Every attribute is of one observation."""
    time = Component("TIME_PERIOD", "The last year of the period", None, "ObservationalTimePeriod")
    value = Component("OBS_VALUE", "Value", text_type="Double")
    everything = [*dimensions, time, value, *attributes]
    message = _message(flow)
    structures = _add(message, "mes:Structures")

    codelists = _add(structures, "str:Codelists")
    for each in everything:
        if each.codes is None:
            continue
        codelist = _artefact(codelists, "codelist.Codelist", flow.codelist(each), each.name, flow)
        for code, name in each.codes.items():
            _named(codelist, "str:Code", name, id=code)

    schemes = _add(structures, "str:ConceptSchemes")
    scheme = _artefact(schemes, "conceptscheme.ConceptScheme", flow.concepts, title, flow)
    for each in everything:
        _named(scheme, "str:Concept", each.name, id=each.id)

    flows = _add(structures, "str:Dataflows")
    dataflow = _artefact(flows, "datastructure.Dataflow", flow.id, title, flow)
    kind, definition_id = "datastructure.DataStructure", f"DSD_{flow.id}"
    _add(dataflow, "str:Structure", flow.urn(kind, definition_id))

    definitions = _add(structures, "str:DataStructures")
    definition = _artefact(definitions, kind, definition_id, title, flow)
    components = _add(definition, "str:DataStructureComponents")
    dimension_list = _add(components, "str:DimensionList", id="DimensionDescriptor")
    for position, each in enumerate(dimensions, start=1):
        _component(dimension_list, "str:Dimension", each, flow).set("position", str(position))
    _component(dimension_list, "str:TimeDimension", time, flow)
    attribute_list = _add(components, "str:AttributeList", id="AttributeDescriptor")
    for each in attributes:
        attribute = _component(attribute_list, "str:Attribute", each, flow)
        attribute.set("usage", "mandatory")
        _add(_add(attribute, "str:AttributeRelationship"), "str:Observation")
    measure_list = _add(components, "str:MeasureList", id="MeasureDescriptor")
    _component(measure_list, "str:Measure", value, flow).set("usage", "mandatory")

    xml.indent(message)
    return xml.tostring(message, "utf-8", xml_declaration=True)
