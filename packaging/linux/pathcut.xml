<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-pathcut">
    <comment>Pathcut project</comment>
    <comment xml:lang="ru">Проект Pathcut</comment>
    <comment xml:lang="uk">Проєкт Pathcut</comment>
    <sub-class-of type="application/json"/>
    <icon name="pathcut"/>
    <glob pattern="*.pathcut"/>
  </mime-type>
</mime-info>
