#!/bin/sh
# Makes the shards here. `lzrr` must be version 0.1.1.
set -e
for i in 0 1 2; do
    lzrr measure --family fibonacci --orders 2..7 --only 'z/7,delta,1/(k-4),sqrt(n),gamma' \
        --json --shard $i/3 > measure-$i.json
    lzrr measure --word abracadabra --json --shard $i/3 > one-$i.json
    lzrr count 'lzrr / z' --alphabet 2 --max-len 5 --json --shard $i/3 > count-$i.json
done
