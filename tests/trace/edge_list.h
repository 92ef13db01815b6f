/* A signal as a plain list of its edges: slow and obvious, to hold the queries against. */
#pragma once

#include "trace/trace.h"

typedef struct {
    CcdSpan span; /* The list says nothing beyond it */
    CcdLevel first;
    CcdLevel last;
    GArray *edges; /* Of CcdEdge */
} EdgeList;

/* Call with rising times. The first call sets the start, and the latest one the end. */
void edge_list_sample(EdgeList *list, CcdTicks time, CcdTicks duration, CcdLevel level);
void edge_list_clear(EdgeList *list);

/* Fails the test unless the iterator, and every query at seeded places, agree with the list. */
void edge_list_compare(const EdgeList *list, const CcdTrace *trace, GRand *random, int probes);
