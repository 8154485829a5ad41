"""A monitor and a nurse call system made of python-hl7, for PythonHl7Test.

Prints the port that nurse call listens on, then reads the gateway's port. Sends a block of ECG and
an alarm, and the alarm's end once it has been paged. Prints a JSON line for each ACK and page.
"""

import asyncio
import json
import sys
from datetime import datetime, timedelta, timezone

import hl7
import hl7.client
import hl7.mllp

NOW = datetime.now(timezone.utc)


def stamp(seconds):
    return (NOW + timedelta(seconds=seconds)).strftime("%Y%m%d%H%M%S%z")


def message(kind, control_id, *segments):
    return hl7.parse("\r".join([
        f"MSH|^~\\&|PYTHON||||{stamp(0)}||{kind}|{control_id}|P|2.6|||AL|NE||UNICODE UTF-8",
        "PID|||P1^^^TEST^PI||Müller^Test",
        "PV1||I|ICU^^7",
        *segments,
    ]))


def flat_ecg():
    samples = "^".join(str(i * 7 % 5 - 2) for i in range(250 * 20))
    return message(
        "ORU^R01^ORU_R01", "wave",
        f"OBR|1||wave|69121^MDC_OBS_WAVE_CTS^MDC|||{stamp(-20)}|{stamp(0)}",
        f"OBX|1|NA|131330^MDC_ECG_ELEC_POTL_II^MDC|1.1.1.1|{samples}||||||R",
        "OBX|2|NM|68320^MDC_ATTR_SAMPLE_RATE^MDC|1.1.1.1.1|250|264640^MDC_DIM_HZ^MDC|||||R",
        "OBX|3|NM|67945^MDC_ATTR_SA_MSMT_RES^MDC|1.1.1.1.2|0.005|266418^MDC_DIM_MILLI_VOLT^MDC",
    )


def alarm(phase, state):
    parent = "" if phase == "start" else "|" * 22 + "^start"
    return message(
        "ORU^R40^ORU_R40", phase,
        f"OBR|1||{phase}|196616^MDC_EVT_ALARM^MDC|||{stamp(0)}{parent}",
        f"OBX|1|ST|199684^MDC_EVT_ECG_ASYSTOLE^MDC|1.1.1.1.1|Asystole||||||F|||{stamp(0)}",
        f"OBX|2|ST|68481^MDC_ATTR_EVENT_PHASE^MDC|1.1.1.1.3|{phase}||||||F",
        f"OBX|3|ST|68482^MDC_ATTR_ALARM_STATE^MDC|1.1.1.1.4|{state}||||||F",
        "OBX|4|ST|68484^MDC_ATTR_ALARM_PRIORITY^MDC|1.1.1.1.6|PH||||||F",
    )


def send(client, outgoing):
    ack = hl7.parse(client.send_message(outgoing).decode().strip("\x0b\x1c\r"))
    print(json.dumps({"ack": ack["MSA.F1"], "of": ack["MSA.F2"]}), flush=True)


def show(page):
    rows = {str(row[3]).split("^")[0]: str(row[5]) for row in page.segments("OBX")}
    print(json.dumps({"page": page["MSH.F10"], "name": page["PID.F5.R1.C1"], **rows}), flush=True)


async def main():
    pages = asyncio.Queue()

    async def nurse_call(reader, writer):
        while not reader.at_eof():
            page = await reader.readmessage()
            writer.writemessage(page.create_ack())
            await writer.drain()
            await pages.put(page)

    server = await hl7.mllp.start_hl7_server(nurse_call, "127.0.0.1", 0, encoding="utf-8")
    print(server.sockets[0].getsockname()[1], flush=True)
    port = int(await asyncio.to_thread(sys.stdin.readline))
    with hl7.client.MLLPClient("127.0.0.1", port) as client:
        await asyncio.to_thread(send, client, flat_ecg())
        for outgoing in alarm("start", "active"), alarm("end", "inactive"):
            await asyncio.to_thread(send, client, outgoing)
            show(await pages.get())


asyncio.run(asyncio.wait_for(main(), timeout=120))
