import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Proposal, Vote } from "../../generated/schema";
import {
  Governor,
  ProposalCanceled,
  ProposalCreated,
  ProposalExecuted,
  ProposalExtended,
  ProposalQueued,
  VoteCast,
} from "../../generated/templates/GovernorTemplate/Governor";
import { cover } from "../coverage/coverage";
import { addressFrom, amountFrom } from "../shared/calls";
import { logId, numberedId } from "../shared/ids";
import { locate } from "../shared/logs";

export function startGovernor(block: ethereum.Block): void {
  cover("GOVERNOR", "GovernorTemplate", block);
}

function readClock(governor: Governor): string | null {
  const mode = governor.try_CLOCK_MODE();
  // Governors older than ERC-6372 count blocks.
  if (mode.reverted || mode.value == "mode=blocknumber&from=default") return "BLOCK_NUMBER";
  return mode.value == "mode=timestamp" ? "TIMESTAMP" : null;
}

/** The governor's own count, which a sum of logs is not where votes can be split or began before the index. */
function readTally(governor: Governor, proposal: Proposal): void {
  const votes = governor.try_proposalVotes(proposal.proposalId);
  proposal.againstVotes = votes.reverted ? null : votes.value.getAgainstVotes();
  proposal.forVotes = votes.reverted ? null : votes.value.getForVotes();
  proposal.abstainVotes = votes.reverted ? null : votes.value.getAbstainVotes();
}

function readQuorum(governor: Governor, proposal: Proposal): void {
  const quorum = governor.try_quorum(proposal.voteStart);
  if (!quorum.reverted) proposal.quorum = quorum.value;
}

function newProposal(event: ethereum.Event, proposalId: BigInt): Proposal {
  const governor = Governor.bind(event.address);
  const counting = governor.try_COUNTING_MODE();
  const proposal = new Proposal(numberedId(event.address, proposalId));
  proposal.governor = event.address;
  proposal.proposalId = proposalId;
  proposal.clock = readClock(governor);
  proposal.countingMode = counting.reverted ? null : counting.value;
  proposal.executed = false;
  proposal.canceled = false;
  proposal.position = logId(event);
  readTally(governor, proposal);
  return proposal;
}

/** One older than the index is read when a log first names it. Null if the governor does not know it. */
function loadProposal(event: ethereum.Event, proposalId: BigInt): Proposal | null {
  let proposal = Proposal.load(numberedId(event.address, proposalId));
  if (proposal != null) return proposal;

  const governor = Governor.bind(event.address);
  const snapshot = amountFrom(governor.try_proposalSnapshot(proposalId));
  const deadline = amountFrom(governor.try_proposalDeadline(proposalId));
  if (snapshot.isZero() || deadline.isZero()) return null;
  proposal = newProposal(event, proposalId);
  proposal.proposer = addressFrom(governor.try_proposalProposer(proposalId));
  proposal.voteStart = snapshot;
  proposal.voteEnd = deadline;
  readQuorum(governor, proposal);
  return proposal;
}

export function handleProposalCreated(event: ProposalCreated): void {
  const log = event.params;
  const proposal = newProposal(event, log.proposalId);
  proposal.proposer = log.proposer;
  proposal.description = log.description;
  proposal.targets = changetype<Bytes[]>(log.targets);
  proposal.values = log.values;
  proposal.calldatas = log.calldatas;
  proposal.createdAt = event.block.timestamp.toI64();
  proposal.voteStart = log.voteStart;
  proposal.voteEnd = log.voteEnd;
  proposal.save();
}

export function handleProposalExtended(event: ProposalExtended): void {
  const proposal = loadProposal(event, event.params.proposalId);
  if (proposal == null) return;
  proposal.voteEnd = event.params.deadline;
  proposal.save();
}

export function handleProposalQueued(event: ProposalQueued): void {
  const proposal = loadProposal(event, event.params.proposalId);
  if (proposal == null) return;
  proposal.eta = event.params.eta;
  proposal.save();
}

export function handleProposalExecuted(event: ProposalExecuted): void {
  const proposal = loadProposal(event, event.params.proposalId);
  if (proposal == null) return;
  proposal.executed = true;
  proposal.save();
}

export function handleProposalCanceled(event: ProposalCanceled): void {
  const proposal = loadProposal(event, event.params.proposalId);
  if (proposal == null) return;
  proposal.canceled = true;
  proposal.save();
}

/** Handles VoteCastWithParams too, which begins with the same parameters. */
export function handleVoteCast(event: VoteCast): void {
  const proposal = loadProposal(event, event.params.proposalId);
  if (proposal == null) return;
  const governor = Governor.bind(event.address);
  readTally(governor, proposal);
  if (proposal.quorum === null) readQuorum(governor, proposal);
  proposal.save();

  const vote = new Vote(logId(event));
  vote.proposal = proposal.id;
  vote.voter = event.params.voter;
  // Not as an i32, to which a word with stray high bits would not convert.
  vote.support = event.parameters[2].value.toBigInt();
  vote.weight = event.params.weight;
  vote.reason = event.params.reason;
  locate(vote, event);
  vote.save();
}
