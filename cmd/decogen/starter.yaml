# Defaults for every decogen directive in this module. Each key is a flag of decogen,
# and a flag on a directive wins over it, or adds to it if it is a list such as keys.

# Edition 3 logs IDs and counts only, and repeats only the calls that are safe to repeat.
edition: 3

# Where no choice is safe, decogen asks. This makes such a question an error.
strict: true
{{- if .RequiresDecogen}}

# Import decogen's support code, instead of copying it all to internal/decogen. The parts
# that call other libraries, for retry, cache, otel and prometheus, are still copied there.
import-support: true
{{- end}}

# An argument, or a field of one, is logged if its name ends in one of these words, as it
# is if its name ends in ID. "decogen explain" lists the arguments that are left out.
#
# Add key and name if yours are harmless. They are not here because a key may be a
# credential, and a name may be a person's. Remove path if yours hold people's names,
# and region if it is part of a person's address.
keys: [path, prefix, bucket, namespace, slug, ref, branch, topic, queue, region, sku, version]
