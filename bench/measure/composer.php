<?php
// Reads each repository of ./composer.json as Satis does, and prints the releases as JSON.
require 'Composer/autoload.php';

$composer = Composer\Factory::create(new Composer\IO\NullIO(), null, true);
$releases = [];
foreach ($composer->getRepositoryManager()->getRepositories() as $repository) {
    foreach ($repository->getPackages() as $package) {
        if ($package->isDev()) {
            continue;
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
