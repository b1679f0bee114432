"""What people call the columns of a sheet of sites."""

import re

from ringstar_cli.inputs.tables.cells import Cell
from ringstar_cli.inputs.tables.grid import header_key, header_words, spelled

_SITES = (
    "site stop station place location node school haltestelle standort schule arret gare ecole "
    "lieu parada estacion escuela lugar fermata stazione scuola paragem escola halte przystanek "
    "zastavka hallplats holdeplass stoppested pysakki megallo остановка "
    "停留所 バス停 駅 施設 学校 地点 站点 站點 车站 車站 公交站"
)
_TOWNS = (
    "city town village stadt ort gemeinde ville commune ciudad municipio citta comune cidade "
    "plaats gemeente miasto obec kommun kommune kunta город 市区町村 城市"
)
_NAMES = (
    "name names label title nom nombre nome nazwa naam namn navn nimi nazev nazov nev naziv ime "
    "nume denumire bezeichnung libelle denominacion denominazione designacao adı isim "  # noqa: RUF001
    "название наименование назва όνομα ονομασία 名称 名稱 名前 名字 地名 站名 이름 명칭"
)
_LATITUDES = (
    "lat latitude breite breitengrad latitud latitudine breedtegraad breddegrad leveysaste "
    "szerokość šířka szélesség enlem широта πλάτος 緯度 纬度 北緯 위도"
)
_LONGITUDES = (
    "lon lng long longitude lange langengrad laenge laengengrad longitud longitudine lengtegraad "
    "lengdegrad længdegrad pituusaste długość délka hosszúság boylam долгота довгота μήκος "
    "経度 经度 經度 東経 경도"
)
# Where headings compete, these win over those of _FURTHER, and those over a word in a heading.
_USUAL = spelled(
    {
        "x": "x xcoord xcoordinate coordx xpos posx pointx easting east",
        "y": "y ycoord ycoordinate coordy ypos posy pointy northing north",
        "lat": "lat latitude stoplat gpslat gpslatitude latdeg breite breitengrad latitud "
        "latitudine",
        "lon": "lon lng long longitude stoplon gpslon gpslng gpslong gpslongitude londeg lange "
        "langengrad longitud longitudine",
        "name": "name names label title nom nombre nome nazwa "
        + " ".join(f"{site}name" for site in [*_SITES.split()[:9], *_TOWNS.split()[:3]]),
        "site": _SITES,
        "town": _TOWNS,
        "id": "id no nr number code "
        + " ".join(f"{site}id" for site in [*_SITES.split()[:9], *_TOWNS.split()[:3]]),
        "weight": "weight weights demand people population pop persons passengers pupils students "
        "households residents inhabitants einwohner habitants habitantes",
        "require": "require required mandatory",
        "forbid": "forbid forbidden",
        "stop_cost": "stopcost stopcosts",
    }
)
_FURTHER = spelled(
    {
        "x": "eastings rechtswert ostwert ost est este xkoordinate koordinatex coordenadax "
        "coordonneex coordinatax utmx xutm X座標 X坐标",
        "y": "northings hochwert nordwert nord norte ykoordinate koordinatey coordenaday "
        "coordonneey coordinatay utmy yutm Y座標 Y坐标",
        "lat": f"{_LATITUDES} latd latdd ylat intptlat breedte",
        "lon": f"{_LONGITUDES} longd lond londd longdd xlong xlon intptlon intptlong lengte",
        "name": _NAMES,
        "id": "fid oid objectid gid uid geoid osmid ref stopcode homeid nummer numero kennung "
        "identifiant codigo codice kod код номер 番号 コード 编号 編號 序号",
        "weight": "gewicht bedarf nachfrage bevölkerung einwohnerzahl personen schüler schueler "
        "schülerzahl fahrgäste haushalte poids demande personnes élèves effectif voyageurs ménages "
        "peso demanda población personas alumnos pasajeros hogares domanda popolazione abitanti "
        "persone alunni studenti população pessoas alunos inwoners bevolking leerlingen waga "
        "ludność mieszkańcy uczniowie váha obyvatelé početobyvatel vikt vægt vekt befolkning "
        "invånare indbyggere innbyggere elever paino väestö asukkaat súly népesség populație nüfus "
        "вес население населення πληθυσμός 人口 総人口 人口総数 人数 人數 世帯数 生徒数 児童数 "
        "需要 重み 权重 權重 需求 需求量 人口数 学生数 户数 인구",
        "require": "pflicht obligatoire obligatorio obbligatorio verplicht 必須 必选",
        "forbid": "verboten interdit prohibido vietato verboden 禁止",
    }
)
ROLES = _FURTHER | _USUAL
_WEIGHTS = "|".join(key for key, role in ROLES.items() if role == "weight")
_ONE_PERSON = "student|pupil|person|passenger|resident|household|rider|employee|child|children"
_COUNTED = f"(?:{_WEIGHTS}|(?:{_ONE_PERSON})s?)"
# "Number of pupils" is a weight, but "pupil number" is an id.
_COUNT_OF = re.compile(
    rf"(?:(?:n|no|nr|nb|num|number|count|sum|tot|total|anzahl|nombre)(?:of|de)?{_COUNTED}"
    rf"|{_COUNTED}(?:count|cnt|sum|tot|total|anzahl|zahl))(?:(?:19|20)[0-9]{{2}})?"
    rf"|(?:{_WEIGHTS})(?:19|20)[0-9]{{2}}"
)
_ANGLES = spelled({"lat": _LATITUDES, "lon": _LONGITUDES, "x": "easting x", "y": "northing y"})
_NAME_WORDS, _SITE_WORDS = (set(map(header_key, each.split())) for each in (_NAMES, _SITES))


def role_of(heading: Cell) -> tuple[str, int] | None:
    """What a heading stands for, and how far-fetched that is, from 0 to 2."""
    key = header_key(heading)
    if key in ROLES:
        return ROLES[key], int(key not in _USUAL)
    if _COUNT_OF.fullmatch(key):
        return "weight", 2
    words = header_words(heading)
    # Japanese and Chinese leave no space between words.
    words += [word for word in _ANGLES if word > "\u3000" and word in key]
    roles = {_ANGLES[word] for word in words if word in _ANGLES}
    if len(roles := roles & {"lat", "lon"} or roles) == 1:
        return roles.pop(), 2
    if _NAME_WORDS.intersection(words) or key.endswith(
        ("name", "naam", "namn", "navn", "名", "名称")
    ):
        is_of_site = any(site.removesuffix("e") in key for site in _SITE_WORDS)
        return ("site" if is_of_site else "other name"), 2
    return ("id", 2) if {"id", "code"}.intersection(words) else None
