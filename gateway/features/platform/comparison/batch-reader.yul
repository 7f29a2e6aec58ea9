// Makes many view calls in one eth_call, as creation code, so that nothing has to be on the chain.
//
// In, after the code, for each call:   target (20 bytes), size (2), calldata
// Out, after a byte 0x01, for each:    outcome (1), size (2), leading zeros (1), the answer without those zeros
// Outcomes:                            0 returned, 1 reverted, 2 out of gas, 3 too long
//
// It answers as many calls as the node's gas and the 24,576 bytes of a creation's result allow, and then stops.
object "BatchReader" {
  code {
    let end := sub(codesize(), datasize("BatchReader"))
    codecopy(0, datasize("BatchReader"), end)
    let longest := 2048
    let scratch := end
    let start := add(scratch, longest)
    mstore8(start, 1)
    let out := add(start, 1)

    for { let at := 0 } lt(at, end) {} {
      // The result is charged as code, at 200 gas a byte.
      let room := add(sub(out, start), add(longest, 4))
      let reserve := add(mul(room, 200), 100000)
      if or(gt(room, 24576), lt(gas(), add(reserve, 500000))) { break }

      let head := mload(at)
      let length := and(shr(80, head), 0xffff)
      let given := sub(gas(), reserve)
      let returned := staticcall(given, shr(96, head), add(at, 22), length, 0, 0)
      let outcome := iszero(returned)
      // A contract may catch an inner call that ran out of gas, and answer as if it had been refused. That leaves
      // it 1/64 of its gas for each level, so no answer counts unless half is left.
      if lt(gas(), add(reserve, div(given, 2))) {
        // It gets another try, as the first of a batch.
        if at { break }
        outcome := 2
      }
      if and(iszero(outcome), gt(returndatasize(), longest)) { outcome := 3 }

      let size := mul(iszero(outcome), returndatasize())
      returndatacopy(scratch, 0, size)
      let zeros := 0
      if gt(size, 31) {
        let word := mload(scratch)
        zeros := 32
        for {} word { word := shr(8, word) } { zeros := sub(zeros, 1) }
      }
      mstore(out, shl(224, or(or(shl(24, outcome), shl(8, size)), zeros)))
      returndatacopy(add(out, 4), zeros, sub(size, zeros))
      out := add(add(out, 4), sub(size, zeros))
      at := add(add(at, 22), length)
    }
    return(start, sub(out, start))
  }
}
