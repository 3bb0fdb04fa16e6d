#!/usr/bin/perl
# Other sessions change nothing about a call.

use strict;
use warnings;
use FindBin;
use lib $FindBin::Bin;
use Session;
use Test::More;

my $admin = Session->in_new_database('concurrency');
my $all = q{SELECT outcome(format($$solve('few_homes', 'TABLE shops LIMIT 16', 3, %s)$$, options))
            FROM variants};
my $quiet   = 'SET client_min_messages = warning';
my $answers = $admin->run("$quiet; $all");
is scalar(() = $answers =~ /^\(/mg), 15, 'one caller gets a plan for every objective and method';

my @callers = map { Session->new } 1 .. 8;
$callers[$_]->start("$quiet; SET univclust.threads = @{[1 + $_ % 4]}; $all") for 0 .. $#callers;
is $_->finish, $answers, 'each of eight callers gets the same' for @callers;

is $admin->run("BEGIN READ ONLY; $all; COMMIT"), $answers, 'so does a read-only transaction';

# The call waits for a lock while it reads its clients. Meanwhile its candidates and costs go.
$admin->run('CREATE TABLE sites AS TABLE few_shops; CREATE TABLE trips AS TABLE few_trips');
my $call = q{SELECT outcome($$solve('SELECT *, pg_advisory_xact_lock(1) FROM few_homes', 'sites', 3,
                                    costs => 'trips')$$)};
my $before = $admin->run($call);
$admin->run('SELECT pg_advisory_lock(1)');
$callers[0]->start($call);
1 until $admin->run(q{SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted});
$admin->run('DELETE FROM sites; DELETE FROM trips; SELECT pg_advisory_unlock(1)');
is $callers[0]->finish, $before, 'all inputs are read on one snapshot';
is $callers[0]->run($call), '22023', 'the next call sees the change';

done_testing;
