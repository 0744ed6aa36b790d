#!/bin/sh
# Makes the Go code from codec.proto. It needs protoc (Debian's protobuf-compiler).
set -eu
cd "$(dirname "$0")/../../../../.."

# The generators stay out of go.mod, and out of the user's own GOBIN.
tools=$(mktemp -d)
trap 'rm -r "$tools"' EXIT
GOBIN=$tools go install google.golang.org/protobuf/cmd/protoc-gen-go@v1.36.12
GOBIN=$tools go install google.golang.org/grpc/cmd/protoc-gen-go-grpc@v1.6.2

module=$(go list -m)
PATH=$tools:$PATH protoc --go_out="module=$module:." --go-grpc_out="module=$module:." pkg/codec/plugin/codec.proto
