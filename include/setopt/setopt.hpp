#pragma once

// Polyhedra, the solvers and the model builder. Files (io/) and the verifier (verify/) are included on their own.

#include <setopt/choice/choose.hpp>
#include <setopt/enumeration/cdd.hpp>
#include <setopt/lp/auto.hpp>
#include <setopt/lp/glpk.hpp>
#include <setopt/model/model.hpp>
#include <setopt/model/names.hpp>
#include <setopt/model/prices.hpp>
#include <setopt/model/projection.hpp>
#include <setopt/model/selection.hpp>
#include <setopt/polyhedron/order.hpp>
#include <setopt/set/explorer.hpp>
#include <setopt/set/natural_cone.hpp>
#include <setopt/set/predicates.hpp>
#include <setopt/set/setopt.hpp>
#include <setopt/vector/benson.hpp>
#include <setopt/vector/near_optimal.hpp>
