# The part of WCTP 1.3 that IHE uses. Names are without "wctp-". An element that is not here is not judged.
# children: a regular expression over the children's names, each followed by a comma.
version: 1

types:
  time: {pattern: '\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])T([01]\d|2[0-3]):[0-5]\d:[0-5]\d([.,]\d{1,3})?', says: "a UTC time such as 2026-03-01T08:00:00"}
  flag: {pattern: 'true|false', says: true or false}
  code: {pattern: '\d{3}', says: three digits}
  priority: {pattern: 'HIGH|NORMAL|LOW', says: "HIGH, NORMAL or LOW"}
  notice: {pattern: 'QUEUED|DELIVERED|READ|IHEPCDCALLBACK(START|END)', says: "QUEUED, DELIVERED, READ or one of IHE's call-back types"}
  action: {pattern: 'CANCEL|ESCALATE|DEESCALATE', says: "CANCEL, ESCALATE or DEESCALATE"}

elements:
  Operation:
    required: wctpVersion
    children: '\w+,'
    says: one operation
  SubmitRequest:
    children: 'SubmitHeader,Payload,'
    says: SubmitHeader, Payload
  IHEPCDSubmitRequestUpdate:
    children: 'SubmitHeader,Payload,'
    says: SubmitHeader, Payload
  SubmitHeader:
    typed: {submitTimestamp: time}
    children: 'Originator,MessageControl,Recipient,'
    says: Originator, MessageControl, Recipient
  Originator:
    required: senderID
  MessageControl:
    required: messageID
    typed:
      deliveryPriority: priority
      deliveryAfter: time
      deliveryBefore: time
      allowResponse: flag
      allowTruncation: flag
      notifyWhenQueued: flag
      notifyWhenDelivered: flag
      notifyWhenRead: flag
      preformatted: flag
  Recipient:
    required: recipientID
  Payload:
    children: '(Alphanumeric|MCR|TransparentData|IHEPCDUpdate),(IHE\w+,){0,8}'
    says: one of Alphanumeric, MCR, TransparentData
  MCR:
    children: 'MessageText,(Choice,|ChoicePair,)++(IHE\w+,){0,8}'
    says: MessageText, then Choice or ChoicePair
  ChoicePair:
    children: 'SendChoice,(ReplyChoice,)?'
    says: SendChoice, then optionally ReplyChoice
  IHEPCDUpdate:
    children: 'IHEPCDMessageToUpdate,IHEPCDUpdateAction,'
    says: IHEPCDMessageToUpdate, IHEPCDUpdateAction
  IHEPCDMessageToUpdate:
    required: messageToUpdate
  IHEPCDUpdateAction:
    required: action
    typed: {action: action}
  Confirmation:
    children: '(Success|Failure),'
    says: Success or Failure
  Success:
    required: successCode
    typed: {successCode: code}
  Failure:
    required: errorCode
    typed: {errorCode: code}
  StatusInfo:
    children: 'ResponseHeader,(Notification|Failure),'
    says: ResponseHeader, then Notification or Failure
  Notification:
    required: type
    typed: {type: notice}
  MessageReply:
    children: 'ResponseHeader,Payload,'
    says: ResponseHeader, Payload
  ResponseHeader:
    required: responseToMessageID
    typed: {responseTimestamp: time, respondingToTimestamp: time}
    children: 'Originator,MessageControl,Recipient,'
    says: Originator, MessageControl, Recipient
  VersionQuery:
    required: inquirer
    typed: {dateTime: time}
  VersionResponse:
    required: responder
    children: '(ContactInfo,)?((DTDSupport,)++|Failure,)'
    says: optionally ContactInfo, then DTDSupport or Failure
  DTDSupport:
    required: dtdName
