<?php
// Reads each repository of ./composer.json as Satis does, and prints the releases as JSON.
// Given a folder, it also has Composer's archiver put a zip of each release there, as Satis does.
require 'Composer/autoload.php';

$composer = Composer\Factory::create(new Composer\IO\NullIO(), null, true);
$archives = $argv[1] ?? null;
$releases = [];
foreach ($composer->getRepositoryManager()->getRepositories() as $repository) {
    foreach ($repository->getPackages() as $package) {
        if ($package->isDev()) {
            continue;
        }
        if ($archives) {
            $composer->getArchiveManager()->archive($package, 'zip', $archives);
        }
        $releases[] = [
            'name' => $package->getName(),
            'version' => $package->getPrettyVersion(),
            'commit' => $package->getSourceReference(),
            'requires' => array_map(
                fn ($link) => $link->getTarget() . ' ' . $link->getPrettyConstraint(),
                array_values($package->getRequires())
            ),
        ];
    }
}
echo json_encode($releases);
