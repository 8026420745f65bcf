# Every worked example of commitment obligations, in order. S1 to S3 are the three on performance scalars.

provisions:
  - {clause: WE-A, title: A compatible FPN confirms the order}
  - {clause: WE-B, title: An incompatible FPN lapses the order}
  - {clause: WE-C, title: Priority-dispatch wind is confirmed with no FPN}
  - {clause: WE-D, title: "An instruction to full output, with an incompatible FPN"}
  - {clause: WE-D2, title: "An instruction to full output, with a compatible FPN"}
  - {clause: WE-E, title: A conventional unit self-lapses in full}
  - {clause: WE-F, title: Storage self-lapses in a grace period}
  - {clause: WE-G, title: Storage self-lapses outside a grace period}
  - {clause: WE-H, title: A unit self-lapses half of its order}
  - {clause: WE-I, title: An interconnector with a compatible deemed FPN}
  - {clause: WE-J, title: An instruction to synchronise that leaves room}
  - {clause: WE-S1, title: "Scalar example 1: no payment is reduced", through: [PS-8.4.1, PS-8.8.3.3, PS-8.9.2.5]}
  - clause: WE-S2
    title: "Scalar example 2: this and later payments are reduced"
    through: [PS-8.4.1, PS-8.8.3.3, PS-8.9.2.5]
  - clause: WE-S3
    title: "Scalar example 3: half confirmed, with reduced payments"
    through: [WE-H, PS-8.4.1, PS-8.8.3.3, PS-8.9.2.5]
