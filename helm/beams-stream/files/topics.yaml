# The configuration that the service itself would create each topic with.
observations: {}
detections: {retention.ms: "-1", retention.bytes: "-1"}
estimates: {}
contaminants: {}
memberships: {cleanup.policy: compact, segment.bytes: "67108864"}
dead-letters: {retention.ms: "34560000000", max.message.bytes: "8388608"}
status: {retention.ms: "3600000"}
state: {cleanup.policy: compact, segment.bytes: "67108864"}
snapshots: {cleanup.policy: compact, segment.bytes: "67108864"}
galaxies: {retention.ms: "-1", retention.bytes: "-1"}
assemble-positions: {cleanup.policy: compact, segment.bytes: "67108864"}
waiting: {cleanup.policy: compact, segment.bytes: "67108864"}
light-curves: {cleanup.policy: compact, segment.bytes: "67108864"}
follow-up: {}
