// The optional MPI addon; src/run/mpi.ts states its contract. A communicator is an index, and 0 is the world.
#define OMPI_SKIP_MPICXX
#define MPICH_SKIP_MPICXX
#include <mpi.h>

#include <algorithm>
#include <climits>
#include <thread>
#include <vector>

#include "arguments.h"

namespace whorl {
namespace {

using Info = const Napi::CallbackInfo&;

// The doubles in one message of a transposition: few enough for the copy to stay in the second-level cache.
constexpr size_t kMessage = 1 << 15;

std::vector<MPI_Comm> communicators;
// For the last word alone, so that it cannot be mistaken for a call in which the other ranks are waiting.
MPI_Comm farewell;

MPI_Comm communicator(Info info) {
  return communicators[integer(info[0], 0, int(communicators.size()) - 1, "No such communicator")];
}

int size_of(MPI_Comm group) {
  int size;
  MPI_Comm_size(group, &size);
  return size;
}

int rank_in(MPI_Comm group) {
  int rank;
  MPI_Comm_rank(group, &rank);
  return rank;
}

int count_of(Napi::Float64Array values) {
  require(values.Env(), values.ElementLength() <= INT_MAX, "The array is too long for one message");
  return int(values.ElementLength());
}

int peer(Info info) { return integer(info[2], 0, size_of(communicator(info)) - 1, "No such rank"); }

Napi::Value enrol(Napi::Env env, MPI_Comm group) {
  Napi::Object facts = Napi::Object::New(env);
  facts["handle"] = communicators.size();
  facts["rank"] = rank_in(group);
  facts["size"] = size_of(group);
  communicators.push_back(group);
  return facts;
}

Napi::Value start(Info info) {
  require(info.Env(), communicators.empty(), "MPI is already started");
  int provided;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_dup(MPI_COMM_WORLD, &farewell);
  return enrol(info.Env(), MPI_COMM_WORLD);
}

Napi::Value split(Info info) {
  MPI_Comm group;
  MPI_Comm_split(communicator(info), integer(info[1], 0, INT_MAX, "A group is a whole number"), 0, &group);
  return enrol(info.Env(), group);
}

Napi::Value split_by_host(Info info) {
  MPI_Comm group;
  MPI_Comm_split_type(communicator(info), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &group);
  return enrol(info.Env(), group);
}

void reduce(Info info) {
  auto values = doubles(info[1]);
  MPI_Allreduce(MPI_IN_PLACE, values.Data(), count_of(values), MPI_DOUBLE, info[2].ToBoolean() ? MPI_MAX : MPI_SUM,
                communicator(info));
}

void broadcast(Info info) {
  auto values = doubles(info[1]);
  MPI_Bcast(values.Data(), count_of(values), MPI_DOUBLE, 0, communicator(info));
}

// Waits for the receiver, or every rank would pile its share of a field onto rank 0 at once.
void send(Info info) {
  auto values = doubles(info[1]);
  MPI_Ssend(values.Data(), count_of(values), MPI_DOUBLE, peer(info), 0, communicator(info));
}

void receive(Info info) {
  auto values = doubles(info[1]);
  MPI_Recv(values.Data(), count_of(values), MPI_DOUBLE, peer(info), 0, communicator(info), MPI_STATUS_IGNORE);
}

// In round n, ranks whose numbers sum to n swap their parts. A rank's own part never moves.
void transpose(Info info) {
  static std::vector<double> outgoing(kMessage);
  const MPI_Comm group = communicator(info);
  auto values = doubles(info[1]);
  const int size = size_of(group), rank = rank_in(group);
  require(info.Env(), values.ElementLength() % size == 0, "The array is not one equal part for each rank");
  const size_t part = values.ElementLength() / size;
  for (int round = 0; round < size; round++) {
    const int partner = (round - rank + size) % size;
    for (size_t done = 0; done < part && partner != rank; done += kMessage) {
      double* place = values.Data() + partner * part + done;
      const int count = int(std::min(kMessage, part - done));
      std::copy_n(place, count, outgoing.data());
      MPI_Sendrecv(outgoing.data(), count, MPI_DOUBLE, partner, 1, place, count, MPI_DOUBLE, partner, 1, group,
                   MPI_STATUS_IGNORE);
    }
  }
}

Napi::Value finish(Info info) {
  require(info.Env(), !communicators.empty(), "MPI is not started");
  static int least;
  least = integer(info[0], 0, INT_MAX, "Expected a whole number");
  const double deadline = MPI_Wtime() + info[1].ToNumber().DoubleValue();
  MPI_Request request;
  MPI_Iallreduce(MPI_IN_PLACE, &least, 1, MPI_INT, MPI_MIN, farewell, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), !done;) {
    if (MPI_Wtime() > deadline) return info.Env().Undefined();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return Napi::Number::New(info.Env(), least);
}

void close(Info) {
  communicators.clear();
  MPI_Finalize();
}

void abort(Info info) { MPI_Abort(MPI_COMM_WORLD, integer(info[0], 1, 255, "Expected an exit status")); }

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  exports["start"] = Napi::Function::New(env, start);
  exports["split"] = Napi::Function::New(env, split);
  exports["splitByHost"] = Napi::Function::New(env, split_by_host);
  exports["reduce"] = Napi::Function::New(env, reduce);
  exports["broadcast"] = Napi::Function::New(env, broadcast);
  exports["send"] = Napi::Function::New(env, send);
  exports["receive"] = Napi::Function::New(env, receive);
  exports["transpose"] = Napi::Function::New(env, transpose);
  exports["finish"] = Napi::Function::New(env, finish);
  exports["close"] = Napi::Function::New(env, close);
  exports["abort"] = Napi::Function::New(env, abort);
  return exports;
}

}  // namespace

NODE_API_MODULE(mpi, initialise)

}  // namespace whorl
