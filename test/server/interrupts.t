#!/usr/bin/perl
# Cancel, statement_timeout and pg_terminate_backend stop every objective and method.

use strict;
use warnings;
use FindBin;
use lib $FindBin::Bin;
use Session;
use Test::More;

my $admin   = Session->in_new_database('interrupts');
my $started = $admin->run('SELECT pg_postmaster_start_time()');
my $small   = q{SELECT outcome($$solve('few_homes', 'few_shops', 3)$$)};
my $answer  = $admin->run($small);

# The statement never ends by itself, however fast the machine is.
sub endless {
    my ($options) = @_;
    return qq{SELECT count(*) FROM (SELECT generate_series(1, 2000000000) AS seed) AS seeds,
              univclust.solve('TABLE homes LIMIT 1000', 'shops', 8, $options, seed => seed)};
}

# Signals the backend once the engine has reported progress.
sub interrupt {
    my ($session, $options, $function) = @_;
    my $pid = $session->run(q{SET univclust.progress_interval = '1ms'; SELECT pg_backend_pid()});
    $session->start(endless($options));
    $session->await(qr/NOTICE: .*univclust: (?!reading|indexing)/);
    $admin->run("SELECT $function($pid)");
    return $session->finish;
}

for my $options (split /\n/, $admin->run('SELECT options FROM variants')) {
    my $session = Session->new;
    $session->run('SET univclust.threads = 2');
    like interrupt($session, $options, 'pg_cancel_backend'),
        qr/^ERROR:  57014: .*user request/m, "cancel: $options";

    $session->run(q{SET univclust.progress_interval = 0; BEGIN; SET LOCAL statement_timeout = 100});
    like $session->run(endless($options)), qr/^ERROR:  57014: .*timeout/m, "timeout: $options";
    is $session->run("ROLLBACK; $small"), $answer, "the next call works: $options";

    like interrupt($session, $options, 'pg_terminate_backend'),
        qr/^FATAL:  57P01/m, "terminate: $options";
}

# A backend that crashed on its way out would have taken this session with it.
is $admin->run('SELECT pg_postmaster_start_time()'), $started, 'other sessions are unharmed';

my $session = Session->new;
my $pid = $session->run(q{SET univclust.progress_interval = '1ms'; SELECT pg_backend_pid()});
$session->start(q{SELECT status FROM univclust.solve('homes', NULL, 40, method => 'exact',
                                                     time_limit => '0.5 s') LIMIT 1});
$session->await(qr/NOTICE: .*univclust: (?!reading|indexing)/);
$admin->run("SELECT pg_log_backend_memory_contexts($pid)");
like $session->finish, qr/^time_limit\z/m, 'an interrupt that is no cancel lets the call go on';

done_testing;
